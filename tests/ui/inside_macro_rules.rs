macro_rules! chain {
    ($n:expr, $last:expr) => {
        ncsp::ncsp! {
            model M {
                var q[$n] in [0, 1];
                sum(i in 0..$n, q[i]) == q[$last];
            }
        }
    };
}

chain!(3, 1 + 2);

fn main() {}
