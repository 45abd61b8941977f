ncsp::ncsp! {
    model M {
        var x in [0, 1];
        for i in 0..1_000_000_000_000 {}
        x == 1;
    }
}

fn main() {}
