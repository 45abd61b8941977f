ncsp::ncsp! {
    model M {
        var x;
        x + inf <= 1;
        x == inf;
    }
}

fn main() {}
