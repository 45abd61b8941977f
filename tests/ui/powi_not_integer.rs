ncsp::ncsp! {
    model M {
        var x, y in [0, 1];
        powi(x, 0.5) == x.powi(y);
    }
}

fn main() {}
