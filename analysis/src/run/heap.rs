//! Values, and Cheney's copying collector. Nothing here recurses, so any depth of value can be freed.

use super::bytecode::ShapeId;
use num_bigint::BigInt;

/// One word: a 63-bit integer (low bit 0), an object's address (`01`), or a shape with no fields
/// (`11`). An object's header is a shape, with its number of fields in the high bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Word(i64);

const WORD: usize = size_of::<Word>();

impl Word {
    pub(super) const UNIT: Word = Word::bare(ShapeId::UNIT);

    /// Small integers have exactly the range of Flang's.
    pub(super) fn small(number: i64) -> Option<Word> {
        number.checked_mul(2).map(Word)
    }

    pub(super) fn from_i32(number: i32) -> Word {
        Word(i64::from(number) * 2)
    }

    pub(super) fn from_index(index: usize) -> Word {
        Word(index as i64 * 2)
    }

    pub(super) const fn bare(shape: ShapeId) -> Word {
        Word((shape.0 as i64) << 2 | 3)
    }

    pub(super) fn boolean(truth: bool) -> Word {
        Word::bare(if truth { ShapeId::TRUE } else { ShapeId::FALSE })
    }

    pub(super) fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    pub(super) fn as_index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn address(self) -> Option<usize> {
        (self.0 & 3 == 1).then_some((self.0 >> 2) as usize)
    }

    fn pointer(address: usize) -> Word {
        Word((address as i64) << 2 | 1)
    }

    fn header_length(self) -> usize {
        (self.0 >> 34) as usize
    }
}

pub(super) enum Blob {
    Integer(BigInt),
    String(String),
}

impl Blob {
    pub(super) fn bytes(&self) -> usize {
        const OVERHEAD: usize = 2 * size_of::<Blob>() + 16;
        OVERHEAD
            + match self {
                Blob::Integer(number) => number.bits() as usize / 8,
                Blob::String(text) => text.capacity(),
            }
    }
}

#[derive(Default)]
pub(super) struct Heap {
    cells: Vec<Word>,
    /// A blob's object has one field, its index here.
    blobs: Vec<Blob>,
    blob_bytes: usize,
    /// The size at which to collect.
    threshold: usize,
}

impl Heap {
    pub(super) fn bytes(&self) -> usize {
        self.cells.len() * WORD + self.blob_bytes
    }

    pub(super) fn object_bytes(fields: usize) -> usize {
        (fields + 1) * WORD
    }

    pub(super) fn has_room(&self, bytes: usize) -> bool {
        self.bytes() + bytes <= self.threshold
    }

    pub(super) fn set_threshold(&mut self, bytes: usize) {
        self.threshold = bytes;
        self.cells.reserve_exact(bytes.saturating_sub(self.bytes()) / WORD);
    }

    pub(super) fn allocate(
        &mut self,
        shape: ShapeId,
        fields: impl ExactSizeIterator<Item = Word>,
    ) -> Word {
        if fields.len() == 0 {
            return Word::bare(shape);
        }
        let address = self.cells.len();
        self.cells.push(Word(Word::bare(shape).0 | (fields.len() as i64) << 34));
        self.cells.extend(fields);
        Word::pointer(address)
    }

    pub(super) fn allocate_blob(&mut self, blob: Blob) -> Word {
        let shape =
            if matches!(blob, Blob::Integer(_)) { ShapeId::BIG_INTEGER } else { ShapeId::STRING };
        self.blob_bytes += blob.bytes();
        self.blobs.push(blob);
        self.allocate(shape, [Word::from_index(self.blobs.len() - 1)].into_iter())
    }

    /// The shape of anything but a small integer.
    pub(super) fn shape(&self, value: Word) -> ShapeId {
        ShapeId((value.address().map_or(value, |address| self.cells[address]).0 >> 2) as u32)
    }

    pub(super) fn fields(&self, value: Word) -> &[Word] {
        value.address().map_or(&[], |at| &self.cells[at + 1..][..self.cells[at].header_length()])
    }

    pub(super) fn field(&self, object: Word, index: usize) -> Word {
        self.cells[(object.0 >> 2) as usize + 1 + index]
    }

    pub(super) fn set_field(&mut self, object: Word, index: usize, value: Word) {
        self.cells[(object.0 >> 2) as usize + 1 + index] = value;
    }

    pub(super) fn blob(&self, object: Word) -> &Blob {
        &self.blobs[self.field(object, 0).as_index()]
    }

    pub(super) fn string(&self, object: Word) -> &str {
        match self.blob(object) {
            Blob::String(text) => text,
            Blob::Integer(_) => unreachable!("the program is well typed"),
        }
    }

    /// Keeps what `roots` reach, and updates them.
    pub(super) fn collect<'v>(&mut self, roots: impl Iterator<Item = &'v mut Word>) {
        self.cells.shrink_to_fit();
        let mut old = std::mem::take(self);
        self.cells.reserve_exact(old.cells.len());
        for root in roots {
            *root = self.forward(*root, &mut old);
        }
        // Headers pass for fieldless values, so every word can be treated alike.
        let mut scanned = 0;
        while let Some(&value) = self.cells.get(scanned) {
            self.cells[scanned] = self.forward(value, &mut old);
            scanned += 1;
        }
    }

    /// Moves an object here from `old`, where it leaves its new address in place of its header.
    fn forward(&mut self, value: Word, old: &mut Heap) -> Word {
        let Some(address) = value.address() else { return value };
        if old.cells[address].address().is_none() {
            let shape = old.shape(value);
            old.cells[address] = if shape <= ShapeId::STRING {
                let index = old.field(value, 0).as_index();
                self.allocate_blob(std::mem::replace(
                    &mut old.blobs[index],
                    Blob::String(String::new()),
                ))
            } else {
                self.allocate(shape, old.fields(value).iter().copied())
            };
        }
        old.cells[address]
    }
}
