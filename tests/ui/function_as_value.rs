ncsp::ncsp! {
    model M {
        fn f(a) = a^2;
        var x in [0, 1];
        f * x == sin;
    }
}

fn main() {}
