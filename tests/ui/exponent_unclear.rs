ncsp::ncsp! {
    model M {
        var x in [-1, 1];
        x^(sqrt(2)^2) == 0.5;
    }
}

fn main() {}
