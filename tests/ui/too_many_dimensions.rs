ncsp::ncsp! {
    model M {
        var t[1][1][1][1][1][1][1][1][1];
    }
}

fn main() {}
