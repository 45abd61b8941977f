ncsp::ncsp! {
    model M {
        var x, q[2] in [0, 1];
        x % 2 == q[1 % 0];
    }
}

fn main() {}
