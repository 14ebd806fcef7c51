//! Requirements, designs and real systems: OPML.
