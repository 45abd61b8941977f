ncsp::ncsp! {
    model M {
        var x in [0, 1];
        fn f(p) = (p || x < 0.25) && x < 0.75;
        fn g(p) = f(f(f(f(f(f(f(f(f(p)))))))));
        g(g(g(g(g(g(g(g(g(x == 0.5)))))))));
    }
}

fn main() {}
