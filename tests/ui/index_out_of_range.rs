ncsp::ncsp! {
    model M {
        var m[3][2] in [0, 1];
        for i in 0..3 {
            sum(j in 0..=i, m[i][j]) == m[i - 1][0];
        }
    }
}

fn main() {}
