ncsp::ncsp! {
    model M {
        var x, y in [0, 1];
        x^2 + y^2 - 1;
    }
}

fn main() {}
