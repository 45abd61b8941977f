ncsp::ncsp! {
    model M { var x; x == 1; }
    model M { var x; x == 2; }
}

fn main() {}
