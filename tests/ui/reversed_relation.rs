ncsp::ncsp! {
    model M {
        var x in [0, 2];
        x =< 1;
        x => 1;
    }
}

fn main() {}
