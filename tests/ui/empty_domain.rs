ncsp::ncsp! {
    model M {
        var x, y in [1, -1];
        var k: int in [0.2, 0.8];
        var z in [inf, inf];
        var w in [0, 1/0];
        x + y == k + z + w;
    }
}

fn main() {}
