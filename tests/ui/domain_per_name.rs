ncsp::ncsp! {
    model M {
        var x in [0, 1], y in [2, 3];
        x + 2 == y;
    }
}

fn main() {}
