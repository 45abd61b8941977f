ncsp::ncsp! {
    model M {
        for i in 0..2 {
            var x in [0, 1];
            x == i;
        }
    }
}

fn main() {}
