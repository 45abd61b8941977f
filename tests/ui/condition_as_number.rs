ncsp::ncsp! {
    model M {
        var x, y in [0, 1];
        (x < y) + x == 1;
    }
}

fn main() {}
