// The shapes of what the server sends. Only the type checker reads this file.

/**
 * A note or an error as data. A value may be another one.
 * @typedef {{code: string, values: Record<string, unknown>, file: string}} Coded
 */

/** @typedef {{cause: string, remedy?: string, stale?: boolean} & Partial<Coded>} Refusal */
/** @typedef {{notes: string[], coded_notes: Coded[], gone: string[]}} Told */

/** @typedef {[path: string, file: File]} Upload */
/** @typedef {Upload[] | Promise<Upload[]>} Uploads */

/** @typedef {{disk: string, version: string, song: number, model: string}} SongAddress */
/** @typedef {{name: string, maker: string, is_folder: boolean}} Model */
/** @typedef {{code: string, message: string, repairable: boolean}} Problem */

/**
 * @typedef {object} Setup
 * @property {string} place
 * @property {boolean} isFolder
 * @property {{kind: string, name: string, is_folder: boolean}[]} kinds
 * @property {Model[]} mine
 * @property {Refusal | null} noSound
 * @property {number} uploadBytes
 * @property {number} uploadFiles
 */

/**
 * A disk in the list.
 * @typedef {object} Glimpse
 * @property {string} name
 * @property {string} instrument
 * @property {number} songs
 * @property {number} free
 * @property {number} total
 * @property {string} error why it cannot be read
 * @property {number} [problems] once it has been checked
 */

/**
 * @typedef {object} Song
 * @property {number} number
 * @property {string} title
 * @property {string} file
 * @property {string} standard
 * @property {number | null} seconds
 * @property {string} damage
 * @property {boolean} protected
 * @property {boolean} settings
 * @property {boolean} performance
 */

/**
 * @typedef {object} Disk
 * @property {string} name
 * @property {string} version it changes whenever the disk does
 * @property {string} instrument
 * @property {string} model the one among the owner's that plays it, if any
 * @property {string} size
 * @property {number} capacity
 * @property {number} counted the songs that take one of its `capacity` of places
 * @property {string[]} remarks
 * @property {boolean} slots its songs keep their numbers
 * @property {number} free
 * @property {number} total
 * @property {Song[]} songs
 * @property {string[]} others
 * @property {Problem[]} problems
 */

/** @typedef {Told & {disk: Disk, done?: string[]}} Changed */
/** @typedef {Changed & {added: {number: number, title: string}[]}} Added */
/** @typedef {{disk: string, number: number, title: string}} Match */
/** @typedef {{file: string, whole: boolean, reason: string | null}} RecoveredFile */

/** @typedef {{name: string, titles: string[]}} PackedDisk */
/** @typedef {Told & {disks: PackedDisk[], already: number, skipped: Refusal[]}} Packed */

/** @typedef {[start: number, end: number, key: number, channel: number]} Stroke */
/** @typedef {Told & {seconds: number, keys: Stroke[]}} Score */

/**
 * @typedef {object} Section
 * @property {string} button the one that is selected
 * @property {Record<string, string | number>} buttons the voice or the rhythm behind each
 * @property {number} volume
 * @property {string | null} [voice_name]
 */

/** @typedef {"upper1" | "upper2" | "lower1" | "lower2" | "lead" | "pedal1" | "pedal2"} Part */
/** @typedef {"upper_flutes" | "lower_flutes"} FlutesName */
/** @typedef {{on: boolean} & Record<`ft${string}`, number>} Flutes */
/** @typedef {Record<Part | "rhythm", Section> & Record<FlutesName, Flutes>} Sections */
/** @typedef {Sections & {tempo: number}} Registration */

/**
 * @typedef {object} Pattern
 * @property {string} name
 * @property {number} hits
 * @property {number} beats
 * @property {(string | number)[]} track each one's drum
 * @property {string[][]} bar each one's hits, as tick:track:accent
 */

/**
 * What each request is answered with.
 * @typedef {object} Answers
 * @property {Added} add
 * @property {object} cancel
 * @property {{collection: string}} collection
 * @property {Added} copy
 * @property {{disk: Disk}} disk
 * @property {{disks: Glimpse[]}} disks
 * @property {{models: Model[]}} forget
 * @property {{problems: number}} health
 * @property {{busy: boolean}} here
 * @property {{done?: number, total?: number, cancelled?: boolean, result?: Packed}} job
 * @property {{models: Model[]}} models
 * @property {Changed} move
 * @property {Changed} new
 * @property {{job: string}} pack
 * @property {{busy: boolean}} quit
 * @property {{files: RecoveredFile[]}} recover
 * @property {{models: Model[]}} remember
 * @property {Changed} remove
 * @property {Changed & {title: string}} rename
 * @property {Changed} repair
 * @property {Score} roll
 * @property {{matches: Match[], total: number}} search
 * @property {{settings: {model: string, registrations: Registration[], patterns: Pattern[]}}} settings
 * @property {Setup} setup
 * @property {Changed} undo
 * @property {{version: string}} version
 */

export {};
