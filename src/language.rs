//! The macro as users see it. The wrapper passes `$crate` on, so the dependency can be renamed.

#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! slp {
    ($($text:tt)*) => {
        $crate::__slp! { @via [$crate::__support] [$crate::__slp] $($text)* }
    };
}
