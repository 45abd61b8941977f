#![deny(deprecated)]

ncsp::ncsp! {
    model M {
        var x, y in [-1, 1];
        x^2 + y^2 == 3;
        for i in 0..4 {
            x >= i;
        }
        x + y in [4, 5];
        x < -1 || x > 1;
    }
}

fn main() {}
