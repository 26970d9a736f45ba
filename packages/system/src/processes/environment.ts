/** The variables that a process starts with. */
export type Environment = Readonly<NodeJS.ProcessEnv>;
