use ncsp::{Status, ncsp};

use super::*;

ncsp! {
    model Rings {
        var x, y in [-3, 3];
        (x^2 + y^2 - 1) * (x^2 + y^2 - 4) == 0;
    }

    model DoubleRoot {
        var x in [-5, 5];
        x^3 - 3*x + 2 == 0;
    }

    model Tangent {
        var x, y in [-3, 3];
        x^2 + y^2 == 2;
        x + y == 2;
    }
}

#[test]
fn a_manifold_falls_into_its_components() {
    let paving = pave(&Rings, 0.02);
    let mut clusters = paving.clusters();
    clusters.sort_by(|a, b| a.hull().x.wid().total_cmp(&b.hull().x.wid()));
    assert_eq!(clusters.len(), 2);
    for (cluster, radius) in clusters.iter().zip([1.0, 2.0]) {
        assert!((cluster.hull().y.sup() - radius).abs() < 0.05);
        for s in cluster.solutions() {
            assert!((s.x.mid().hypot(s.y.mid()) - radius).abs() < 0.05);
        }
    }
    let total: usize = clusters.iter().map(|c| c.solutions().len()).sum();
    assert_eq!(total, paving.solutions().len());
}

#[test]
fn a_double_root_is_one_cluster() {
    for epsilon in [1e-2, 1e-4, 1e-6] {
        let paving = pave(&DoubleRoot, epsilon);
        let clusters = paving.clusters();
        assert_eq!(clusters.len(), 2, "{epsilon}: {clusters:?}");
        let status = |root| {
            clusters
                .iter()
                .find(|c| c.hull().x.contains(root))
                .unwrap()
                .hull()
                .status()
        };
        assert_eq!(status(-2.0), Status::Unique);
        assert_ne!(status(1.0), Status::Unique);

        let paving = pave(&Tangent, epsilon);
        let clusters = paving.clusters();
        assert_eq!(clusters.len(), 1, "{epsilon}: {clusters:?}");
        assert!(clusters[0].hull().x.contains(1.0));
    }
}

#[test]
fn crumbs_that_do_not_touch_are_one_root() {
    ncsp::ncsp! {
        model TripleRoot {
            var x in [-1, 2];
            sin(x) == x;
        }
    }
    for epsilon in [1e-3, 1e-4, 1e-5, 1e-6] {
        let paving = pave(&TripleRoot, epsilon);
        assert_eq!(paving.clusters().len(), 1, "{epsilon}");
    }
}

#[test]
fn a_distance_gathers_the_crumbs_around_a_multiple_root() {
    // This ε is far below the 1e-8 to which doubles can place a double root.
    assert_eq!(
        pave(&Tangent, 1e-10).clusters_within(1e-7).unwrap().len(),
        1
    );
    assert_eq!(
        pave(&DoubleRoot, 1e-10)
            .clusters_within(1e-7)
            .unwrap()
            .len(),
        2
    );

    let roots = pave(&Roots, 1e-6);
    let count = |distance| roots.clusters_within(distance).ok().map(|all| all.len());
    assert_eq!([0.0, 2.82, 2.83].map(count), [Some(2), Some(2), Some(1)]);
    assert_eq!([-1.0, f64::NAN, f64::INFINITY].map(count), [None; 3]);
    assert_eq!(
        roots.clusters_within(3.0).unwrap()[0].hull(),
        &roots.hull().unwrap()
    );
}

#[test]
fn pending_boxes_belong_to_clusters() {
    let paving = unfinished();
    let [cluster] = &paving.clusters()[..] else {
        panic!("a disc is connected");
    };
    assert!(cluster.solutions().eq(paving.solutions()));
    assert!(cluster.pending().eq(paving.pending()));
    assert!(pave(&NOTHING, 0.1).clusters().is_empty());
}
