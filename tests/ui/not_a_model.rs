ncsp::ncsp! {
    var x in [0, 1];
    x == 1;
}

ncsp::ncsp! {
    pub struct M {
        var x in [0, 1];
        x == 1;
    }
}

fn main() {}
