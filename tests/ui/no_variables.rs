ncsp::ncsp! {
    model M {
        param r: f64;
        r >= 0;
    }
}

fn main() {}
