ncsp::ncsp! {
    model M {
        var q[4] in [0, 1];
        for i in 0..4 {
            q[i / 2] == q[pi] + q[1/0] + q[2^64];
        }
    }
}

fn main() {}
