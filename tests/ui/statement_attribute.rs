ncsp::ncsp! {
    model M {
        //! Inner docs.
        var x in [0, 1];
        #[allow(never_hold)]
        x == 0.5;
        #[cfg(test)]
        x <= 0.5;
        #[inline]
        x >= 0.5;
    }
}

fn main() {}
