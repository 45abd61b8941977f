ncsp::ncsp! {
    model M {
        const C = [[1, 2], [3]];
        var x in [0, 1];
        x == C[0][0];
    }
}

fn main() {}
