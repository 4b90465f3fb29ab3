//! Typed indices, so that one kind of thing is never looked up as another.

macro_rules! typed_index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The limits on a scenario's size keep every index within 32 bits.
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }

            pub fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self::new)
            }
        }

        typed_index!($name indexes Vec<T>);
        typed_index!($name indexes [T]);
    };
    ($name:ident indexes $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

typed_index! {
    /// An agent, in order of declaration. Doctors come before hospitals.
    AgentId
}

typed_index! {
    /// Two agents who have a game. Each agent's pairs are in the order of its partners.
    PairId
}

typed_index! {
    /// A contract, in order of declaration.
    ContractId
}

typed_index! {
    /// A team that can form: a line of a scenario's `teams`, or one made by a rule.
    TeamId
}
