ncsp::ncsp! {
    model Shared {
        var x[9000] in [0, 1];
        let total = sum(i in 0..9000, x[i]);
        for j in 0..400 {
            total * x[j] <= 1;
        }
    }
}

fn main() {}
