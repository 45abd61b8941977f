ncsp::ncsp! {
    model M {
        param c: [[f64; 1000]; 1000];
        var x in [0, 1];
        x == c[0][0];
    }
}

fn main() {}
