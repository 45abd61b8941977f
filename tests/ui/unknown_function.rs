ncsp::ncsp! {
    model M {
        var x in [1, 2];
        sqtr(x) == log(x);
        x.wobble() == sum(x, x);
    }
}

fn main() {}
