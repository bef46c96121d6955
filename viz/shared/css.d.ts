/** A page imports its style sheets, and the build gathers them into one. */
declare module '*.css';
