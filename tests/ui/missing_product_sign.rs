ncsp::ncsp! {
    model M {
        var x, y in [0, 1];
        2x == 1;
        2 (x + y) == 1;
    }
}

fn main() {}
