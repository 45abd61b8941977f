ncsp::ncsp! {
    model M {
        vra x in [0, 1];
        minimize x;
        x == 1;
    }
}

fn main() {}
