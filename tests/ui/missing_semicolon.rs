ncsp::ncsp! {
    model M {
        var x in [0, 1]
        var y in [0, 1];
        x == y;
    }
}

fn main() {}
