ncsp::ncsp! {
    model M {
        fn norm2(a, b) = a^2 + b^2;
        var x in [0, 1];
        norm2(x) == sin(x, x) + x.min();
    }
}

fn main() {}
