//! Async calls that are dropped halfway.

use tm16xx_driver::Frame;

use crate::support::heard;
use crate::support::link::Via;
use crate::support::parts::Call;
use crate::support::rig::Setup;

const OLD: Frame = Frame::from_bytes([0x11; 16]);

#[test]
fn a_call_dropped_at_any_await_point_does_no_harm() {
    let awaits = |setup: &Setup| setup.is_async && matches!(setup.via, Via::Spi | Via::AwaitedPins);
    for setup in Setup::few().filter(awaits) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut calls = vec![
            Call::Show(Frame::from_bytes([
                3, 0x11, 0x11, 0x11, 4, 5, 0x11, 0x11, 0, 0, 0, 0, 0, 0, 0, 0,
            ])),
            Call::SetBrightness(1),
            Call::SetEnabled(false),
            Call::Refresh,
            Call::Write(1, vec![1, 2]),
            Call::WriteFixed(4, 3),
        ];
        calls.extend((setup.part.layouts.len() > 1).then_some(Call::SetMode(3)));
        calls.extend(setup.part.scan.as_ref().map(|_| Call::ReadKeys));

        for call in calls {
            let mut undisturbed = setup.showing(OLD);
            undisturbed.call(call.clone()).unwrap();
            let intended = heard(&undisturbed.sim);

            for polls in 1.. {
                let mut rig = setup.showing(OLD);
                if rig.poll(call.clone(), polls).is_some() {
                    assert!(polls > 8, "{call:?} has too few await points to test");
                    break;
                }
                let next = rng.choice(rig.idle_calls()).unwrap();
                rig.call(next.clone()).unwrap();
                rig.assert_right();

                // The chip heard a start of the dropped call, then everything, and nothing else.
                let mut transfers = heard(&rig.sim);
                transfers.truncate(transfers.len() - usize::from(matches!(next, Call::ReadKeys)));
                let (cut_short, resent) =
                    transfers.split_at(transfers.len() - rig.everything().len());
                assert_eq!(resent, rig.everything(), "{setup}: {call:?} after {polls}");
                assert!(cut_short.len() <= intended.len());
                assert!(
                    cut_short.iter().zip(&intended).all(|(part, whole)| whole.starts_with(part))
                );
            }
        }
    }
}

#[test]
fn the_recovery_itself_can_be_dropped() {
    for (seed, setup) in (0..).zip(Setup::all().filter(|setup| setup.is_async)) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut rig = setup.rig();
        for _ in 0..200 {
            let polls = rng.choice([1..8, 1..60, 1..400]).unwrap();
            if let Some(outcome) = rig.poll(rig.random_call(&mut rng), rng.usize(polls)) {
                outcome.unwrap();
                rig.assert_right();
            }
        }
    }
}
