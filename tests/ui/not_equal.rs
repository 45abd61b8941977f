ncsp::ncsp! {
    model M {
        var x, y in [0, 1];
        x != y;
    }
}

fn main() {}
