ncsp::ncsp! {
    model M {
        fn f(a) = g(a);
        fn g(a) = f(a);
        var x in [0, 1];
        g(x) == 0;
    }
}

fn main() {}
