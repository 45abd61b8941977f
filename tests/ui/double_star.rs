ncsp::ncsp! {
    model M {
        var x in [0, 2];
        x**2 == 2;
    }
}

fn main() {}
