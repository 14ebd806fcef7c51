//! What parts do and how they are joined: CPM and OAM.
