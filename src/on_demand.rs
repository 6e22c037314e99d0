//! Code that the page fetches only when it is first called.

#[cfg(target_arch = "wasm32")]
thread_local! {
    /// A part's entry is exported, and so is linked into the page too. Only the worker sets this, from which the linker
    /// sees that the page needs nothing behind the entry.
    pub static IS_ALLOWED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Calls a closure whose code belongs to a part of the site's download, with the variables that it names as arguments.
/// It fails if the part cannot be fetched.
///
/// The build moves all that only such closures reach into their part. Elsewhere than in the page, this is a plain call.
/// References among the arguments take the lifetime `'a`.
macro_rules! on_demand {
    ($part:ident, || -> () {}) => {
        $crate::on_demand::on_demand!($part, | | -> () {})
    };
    ($part:ident, async |$($name:ident: $kind:ty),*| -> $output:ty $body:block) => {
        $crate::on_demand::on_demand!($part, |$($name: $kind),*| -> std::pin::Pin<Box<dyn Future<Output = $output> + 'a>> {
            Box::pin(async move $body)
        })
    };
    ($part:ident, |$($name:ident: $kind:ty),*| -> $output:ty $body:block) => {{
        #[allow(unused_braces, clippy::needless_lifetimes, clippy::extra_unused_lifetimes, clippy::unused_unit)]
        fn code<'a>($($name: $kind),*) -> $output $body

        #[cfg(not(target_arch = "wasm32"))]
        let output = Ok::<_, $crate::notice::Error>(code($($name),*));
        #[cfg(target_arch = "wasm32")]
        #[allow(unsafe_code, clippy::needless_lifetimes, clippy::extra_unused_lifetimes)]
        let output = {
            #[wasm_split_helpers::wasm_split($part, fallible)]
            fn entry<'a>($($name: $kind),*) -> std::result::Result<$output, wasm_split_helpers::SplitLoaderError> {
                assert!($crate::on_demand::IS_ALLOWED.get());
                Ok(code($($name),*))
            }
            // A worker fetches a part while it waits, so this is ready at once.
            let output = $crate::progress::complete(async |_| entry($($name),*).await);
            output.map_err(|_| $crate::notice::Error::unfetched("does this", "try again"))
        };
        output
    }};
}
pub(crate) use on_demand;
