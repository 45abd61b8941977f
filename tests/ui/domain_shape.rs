ncsp::ncsp! {
    model M {
        const UPPER = [1, 2];
        var q[3] in [0, UPPER];
        var p[2] in [[0, 1], [2, 3]];
        q[0] == p[0];
    }
}

fn main() {}
