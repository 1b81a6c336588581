/* fjcheck/signature.h - Explicit types for functions and fields. */

#ifndef FJCHECK_SIGNATURE_H
#define FJCHECK_SIGNATURE_H

/* Put FJCHECK_TYPE("(Dog+) -> Dog+") before a declaration.
 *
 * `swift_attr` carries a string that Clang's code generator ignores, whereas
 * `annotate` would change the object file. It does not depend on the plugin, so
 * it survives a preprocessor or a precompiled header that runs without one. */
#ifdef __has_attribute
#if __has_attribute(swift_attr)
#define FJCHECK_TYPE(Type) __attribute__((swift_attr("fjcheck:" Type)))
#endif
#endif

#ifndef FJCHECK_TYPE
#define FJCHECK_TYPE(Type)
#endif

#endif /* FJCHECK_SIGNATURE_H */
