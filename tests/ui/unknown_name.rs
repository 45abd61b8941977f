ncsp::ncsp! {
    model M {
        var radius in [0, 1];
        raduis^2 == 0.5;
        raduis + height >= PI;
    }
}

fn main() {}
