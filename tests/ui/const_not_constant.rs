ncsp::ncsp! {
    model M {
        var x in [0, 1];
        const D = x^2;
        D == 0.5;
    }
}

fn main() {}
