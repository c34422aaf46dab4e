/**
 * What finished jobs take up, by owner. An upload is shared by the jobs that sent the same files: it stays while it
 * has `users`, and counts once against the budget while any of them, its `keepers`, is finished. It counts
 * with all its pieces, even those that another upload has too.
 */
export const retention = `
local function countKept(job, step)
  local bytes = tonumber(job.bytes)
  if job.upload and call('HINCRBY', key('upload', job.upload), 'keepers', step) == math.max(step, 0) then
    bytes = bytes + call('HSTRLEN', key('upload', job.upload), 'files') + (call('HGET', key('upload', job.upload), 'more:files') or 0)
    bytes = bytes + (call('HGET', key('upload', job.upload), 'weight') or 0) + call('HSTRLEN', key('upload', job.upload), 'digests')
  end
  call('INCRBY', key('kept', 'bytes'), step * bytes)
  if tonumber(call('ZINCRBY', key('kept'), step * bytes, job.owner)) <= 0 then call('ZREM', key('kept'), job.owner) end
end

local function keep(id, seconds)
  local job = fields(key('job', id), 'owner', 'bytes', 'upload')
  countKept(job, 1)
  call('ZADD', key('expiry'), now + seconds * 1000, id)
  call('ZADD', key('owner', job.owner, 'finished'), call('INCR', key('sequence')), id)
end

local function erase(id)
  local job = fields(key('job', id), 'owner', 'bytes', 'upload', 'idempotency')
  call('ZREM', key('expiry'), id)
  if not job.owner then return end
  countKept(job, -1)
  call('ZREM', key('owner', job.owner, 'finished'), id)
  call('ZREM', key('owner', job.owner, 'jobs'), id)
  call('UNLINK', key('job', id), key('job', id, 'events'), key('job', id, 'pieces'))
  if job.idempotency then call('DEL', key('idempotency', job.idempotency)) end
  if job.upload and call('HINCRBY', key('upload', job.upload), 'users', -1) <= 0 then
    releasePieces(job.owner, call('HGET', key('upload', job.upload), 'digests') or '')
    call('UNLINK', key('upload', job.upload), key('upload', job.upload, 'pieces'))
  end
end

-- Over the budget, the owner who keeps most loses their oldest job, so that one owner cannot push out the rest.
-- A job gets ten seconds for its client to fetch it, unless it is one of several and the budget is far behind.
local function trim(seconds, budget)
  for _, id in ipairs(call('ZRANGEBYSCORE', key('expiry'), '-inf', now, 'LIMIT', 0, 1000)) do
    if not hasDroppedEnough() then erase(id) end
  end
  while not hasDroppedEnough() do
    local total = tonumber(call('GET', key('kept', 'bytes')) or 0)
    if total <= budget then return end
    local owner = call('ZREVRANGE', key('kept'), 0, 0)[1]
    local id, newer = unpack(call('ZRANGE', key('owner', owner, 'finished'), 0, 1))
    local expiry = id and call('ZSCORE', key('expiry'), id)
    if not expiry or ((not newer or total <= 1.5 * budget) and now - (expiry - seconds * 1000) < 10000) then return end
    erase(id)
  end
end
`;
