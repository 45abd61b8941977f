ncsp::ncsp! {
    model M {
        var x in [0, 1];
        x + == 1;
        sin(x *) == 0;
    }
}

fn main() {}
