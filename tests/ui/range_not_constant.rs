ncsp::ncsp! {
    model M {
        param n: f64;
        var x in [0, 1];
        sum(i in 0..n, x^i) == 1;
    }
}

fn main() {}
