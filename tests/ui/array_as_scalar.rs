ncsp::ncsp! {
    model M {
        var q[3], m[2][2] in [0, 1];
        q + m[0] == 1;
    }
}

fn main() {}
