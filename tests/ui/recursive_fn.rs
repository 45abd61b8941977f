ncsp::ncsp! {
    model M {
        fn factorial(n) = n * factorial(n - 1);
        var x in [0, 1];
        x == factorial(3);
    }
}

fn main() {}
