ncsp::ncsp! {
    model M {
        var q[N] in [0, 1];
        const N = 2;
        q[0] == q[1];
    }
}

fn main() {}
