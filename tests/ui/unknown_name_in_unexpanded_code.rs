ncsp::ncsp! {
    model M {
        var x in [0, 1];
        fn never_called(a) = a + b;
        for i in 0..0 {
            x == j;
        }
    }
}

fn main() {}
