ncsp::ncsp! {
    model M {
        var q[3], k in [0, 2];
        q[k] == 1;
    }
}

fn main() {}
