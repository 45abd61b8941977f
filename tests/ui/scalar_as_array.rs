ncsp::ncsp! {
    model M {
        var x, q[3] in [0, 1];
        x[0] == q[0][1];
    }
}

fn main() {}
