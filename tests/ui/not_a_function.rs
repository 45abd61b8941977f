ncsp::ncsp! {
    model M {
        var x, q[2] in [0, 1];
        q(0) == x(x + 1);
    }
}

fn main() {}
