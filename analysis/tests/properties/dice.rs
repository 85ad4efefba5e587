//! Random choices that proptest can shrink.

use proptest::prelude::{Strategy, any};

/// A stream of choices. After `throws` of them each is the first option, which is the simplest,
/// so fewer throws give a smaller case that starts the same way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed {
    stream: u64,
    throws: usize,
}

impl Seed {
    /// An unrelated stream that shrinks with this one.
    pub(crate) fn other(self) -> Seed {
        Seed { stream: !self.stream, ..self }
    }

    pub(crate) fn any() -> impl Strategy<Value = Seed> {
        (any::<u64>().no_shrink(), 0..1usize << 24)
            .prop_map(|(stream, throws)| Seed { stream, throws })
    }
}

/// SplitMix64.
pub(crate) struct Dice(pub Seed);

impl Dice {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        let Seed { stream, throws } = &mut self.0;
        let Some(left) = throws.checked_sub(1) else { return 0 };
        *stream = stream.wrapping_add(0x9E37_79B9_7F4A_7C15);
        *throws = left;
        let mixed = (*stream ^ *stream >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}
