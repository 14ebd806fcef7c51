//! Line numbers for byte offsets. LF, CRLF and CR each end a line.

/// Counts lines through a text, for offsets that never go back.
pub struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: u32,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            text,
            offset: 0,
            line: 1,
        }
    }

    pub fn line_at(&mut self, offset: usize) -> u32 {
        let offset = offset.clamp(self.offset, self.text.len());
        for found in memchr::memchr2_iter(b'\n', b'\r', &self.text[self.offset..offset]) {
            if !self.text[self.offset + found..].starts_with(b"\r\n") {
                self.line += 1;
            }
        }
        self.offset = offset;
        self.line
    }
}

/// The line and the column of an offset, both from 1.
pub(crate) fn position(text: &str, offset: usize) -> (u32, u32) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let column = before[line_start..].chars().count() as u32 + 1;
    (LineCounter::new(text.as_bytes()).line_at(offset), column)
}
