ncsp::ncsp! {
    model M {
        param r: f64;
        var x, r in [0, 1];
        fn f(a, a) = a;
        f(x, x) == r;
    }
}

fn main() {}
