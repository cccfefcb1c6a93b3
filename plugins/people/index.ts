export { type GroupActivity, GroupDiagnostics } from './groups.js';
export { type Metric, SocialNetwork, type Tie } from './network.js';
export { type ResourceMeasure, type ResourceProfile, ResourceProfiles, ResourceTimeline } from './profiles.js';
export { Roles } from './roles.js';
