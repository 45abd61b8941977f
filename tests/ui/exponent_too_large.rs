ncsp::ncsp! {
    model M {
        var x in [-1, 1];
        x^3_000_000_000 == x^1e50;
    }
}

fn main() {}
