//! A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.
