ncsp::ncsp! {
    model M {
        var m[101][100] in [0, 1];
        m[0][0] == 1;
    }
}

fn main() {}
