ncsp::ncsp! {
    model M {
        param n: f64;
        var q[n] in [0, 1];
        q[0] == 1;
    }
}

fn main() {}
