//! What every view has, as a macro, so that a generated module shows only what is particular to its grammar.

/// `view!(Name = id)` for a struct, or `view!(Name = id, [0 First 1 Second] Last)` for an enum, either followed by
/// `; kind, is_below_root` for a rule. It expects `SCHEMA` and `rt` to be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __taul_view {
    ($name:ident = $id:literal $(; $($rule:tt)*)?) => {
        impl<'t> rt::Wrap<'t> for $name<'t> {
            #[inline]
            fn wrap(node: rt::Node<'t>) -> Self {
                Self(node)
            }

            #[inline]
            fn into_node(self) -> rt::Node<'t> {
                self.0
            }
        }

        rt::view!(@shared $name $id $($($rule)*)?);
    };
    ($name:ident = $id:literal, [$($index:literal $variant:ident)*] $last_index:literal $last:ident $(; $($rule:tt)*)?) => {
        impl<'t> rt::Wrap<'t> for $name<'t> {
            #[inline]
            fn wrap(node: rt::Node<'t>) -> Self {
                let (index, held) = rt::variant::<Self>(node);
                match index {
                    $($index => $name::$variant(rt::Wrap::wrap(held)),)*
                    _ => $name::$last(rt::Wrap::wrap(held)),
                }
            }

            #[inline]
            fn into_node(self) -> rt::Node<'t> {
                let (index, held) = match self {
                    $($name::$variant(held) => ($index, held.node()),)*
                    $name::$last(held) => ($last_index, held.node()),
                };
                rt::node_of_variant::<Self>(index, held)
            }
        }

        rt::view!(@shared $name $id $($($rule)*)?);
    };
    (@shared $name:ident $id:literal $($kind:literal, $is_below_root:literal)?) => {
        impl<'t> $name<'t> {
            /// The view of `node`, if it is one of these with no error anywhere inside it.
            #[inline]
            pub fn cast(node: rt::Node<'t>) -> rt::Option<Self> {
                <Self as rt::View<'t>>::cast(node)
            }

            /// The untyped node.
            #[inline]
            pub fn node(self) -> rt::Node<'t> {
                rt::Wrap::into_node(self)
            }

            /// The text from the first token to the last.
            #[inline]
            pub fn text(self) -> &'t ::core::primitive::str {
                self.node().text()
            }

            /// Where it stands in the original input, in bytes.
            #[inline]
            pub fn span(self) -> rt::values::Span {
                self.node().span()
            }
        }

        impl<'t> rt::View<'t> for $name<'t> {
            const SCHEMA: &'static rt::schema::Schema = &SCHEMA;
            const ID: rt::schema::ViewId = $id;
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                rt::debug(*self, f)
            }
        }

        $(impl rt::Rule for $name<'static> {
            type View<'t> = $name<'t>;
            const KIND: ::core::primitive::u16 = $kind;
            const IS_BELOW_ROOT: ::core::primitive::bool = $is_below_root;
        })?
    };
}

/// `stacks!(V, [Type, …] View Value index …)`: the stacks of a `values` module, and a way to start from each rule.
/// It expects `Values`, `reduce`, `ast` and `rt` to be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __taul_stacks {
    ($values:ident, [$($value:ty),*] $($view:ident $name:ident $index:tt)*) => {
        struct __Stacks<$values: Values>(rt::Stack<rt::values::Span>, $(rt::Stack<$value>),*);

        impl<$values: Values> ::core::default::Default for __Stacks<$values> {
            fn default() -> Self {
                Self(rt::Stack::new(), $(rt::Stack::<$value>::new()),*)
            }
        }

        $(impl<V: Values> rt::values::Evaluate<V> for ast::$view<'static> {
            type Value = V::$name;

            fn evaluate(job: rt::Job<'_, '_>, values: &mut V) -> rt::Result<V::$name, rt::ParseError> {
                job.run(values, reduce, |stacks| &mut stacks.$index)
            }
        })*
    };
}
