ncsp::ncsp! {
    model M = include(PATH);
}

fn main() {}
