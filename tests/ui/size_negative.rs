ncsp::ncsp! {
    model M {
        const N = 1;
        var q[N - 2] in [0, 1];
    }
}

fn main() {}
