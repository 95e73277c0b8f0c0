//! Reads price files and option chains as users have them.
