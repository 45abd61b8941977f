ncsp::ncsp! {
    pub model Arm {
        const N = two;
        param target: [f64; N];
        var q[N] in [-pi, pi];
        cos(q[0]) == target[0];
    }

    pub model Unit {
        var x,, y;
    }
}

impl Arm {
    fn reach(&self) -> f64 {
        self.target[0]
    }
}

fn unit() -> bool {
    ncsp::Solver::new(&Unit).search().unwrap().any(|s| s.y.contains(0.0))
}

fn main() -> Result<(), ncsp::Error> {
    let model = Arm { target: [1.0; Arm::N] };
    for pose in ncsp::Solver::new(&model).solve()?.solutions() {
        println!("{} {}", pose.q[1], model.target[0]);
    }
    Ok(())
}
